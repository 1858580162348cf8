# Written by `tieback grafana export`.
{
  "apiVersion": 1,
  "providers": [
    {
      "name": "Tieback",
      "type": "file",
      "folder": "Tieback",
      "folderUid": "tieback",
      "options": {
        "path": "/etc/grafana/provisioning/dashboards"
      }
    }
  ]
}
