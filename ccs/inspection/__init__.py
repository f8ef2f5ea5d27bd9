"""Looking at one process: its states, its traces, its single steps, and what kind it is."""
