"""Records, designs, standards and rules. No I/O, no clock, no framework."""
