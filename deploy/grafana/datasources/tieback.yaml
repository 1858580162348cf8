# Written by `tieback grafana export`.
{
  "apiVersion": 1,
  "datasources": [
    {
      "type": "grafana-postgresql-datasource",
      "uid": "tieback",
      "name": "Tieback",
      "access": "proxy",
      "url": "timescaledb:5432",
      "user": "tieback_grafana",
      "jsonData": {
        "database": "tieback",
        "sslmode": "disable",
        "postgresVersion": 1500,
        "timescaledb": false,
        "maxOpenConns": 5,
        "maxIdleConns": 2,
        "maxIdleConnsAuto": false
      },
      "secureJsonData": {
        "password": "$TIEBACK_GRAFANA_DB_PASSWORD"
      }
    }
  ]
}
