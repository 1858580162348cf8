"""Records in over MQTT, and receipts and advice out."""
