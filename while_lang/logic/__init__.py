"""Hoare logic: the kernel, and all that it rests on. Every file here is trusted."""
