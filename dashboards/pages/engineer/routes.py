"""The engineer's pages: alarms, rejected records, entering and importing records, and voiding them."""

from dashboards.pages.engineer import alarm_list, alarm_page, entering, imports, records, rejected, uploading, voiding
from dashboards.pages.signed_in import page_router

router = page_router()
for _part in (alarm_list, alarm_page, rejected, entering, records, voiding, imports, uploading):
    router.include_router(_part.router)
