"""Rules about the project as a whole, and the tests that its records suggest doing next."""
