"""From bytes to stored records: MQTT, request bodies and files."""
