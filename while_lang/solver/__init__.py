"""Is an assertion valid? Z3 answers, and the evaluator confirms its counterexamples."""
