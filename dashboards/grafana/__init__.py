"""Dashboards for Grafana, as code. Their SQL is run by Grafana, on the views of `tieback_views` alone."""
