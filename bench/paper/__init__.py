"""The experiments of Crispin and Syrichas (2013), repeated."""
