"""Hoare logic: the kernel, and the provers that go through it."""
