"""Files into the service: importing one, its report, and voiding it."""
