"""What the forecast expects."""

from datetime import datetime

from msgspec import Struct


class Forecast(Struct):
    """When the loss will reach its limit. None is beyond the horizon."""

    expected_at: datetime | None
    earliest_at: datetime | None
    latest_at: datetime | None
