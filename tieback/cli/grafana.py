import typer

grafana = typer.Typer(no_args_is_help=True, help="Dashboards for Grafana.")
