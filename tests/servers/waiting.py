"""Wait for something to become true. The limit only ends a test that would hang."""

import time


def wait_for(condition, what="the condition", limit_s=90):
    deadline = time.monotonic() + limit_s
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return value
