"""When a busy server is asked again."""

import sys
from time import sleep
from typing import Any, Self

from urllib3 import BaseHTTPResponse, Retry
from urllib3.exceptions import InvalidHeader

BUSY = frozenset({429, 500, 502, 503, 504})
_LONGEST_WAIT = 60  # seconds


class PoliteRetry(Retry):
    """Waits as long as `Retry-After` asks. If that is too long, it does not ask again."""

    RETRY_AFTER_STATUS_CODES = BUSY

    def get_retry_after(self, response: BaseHTTPResponse) -> float | None:
        try:
            return super().get_retry_after(response)
        except (InvalidHeader, ValueError, OverflowError):
            return None

    def increment(self, *arguments: Any, **options: Any) -> Self:
        response = options.get("response")
        if response is not None and (self.get_retry_after(response) or 0) > _LONGEST_WAIT:
            return Retry.increment(self.new(total=0), *arguments, **options)  # no try is left
        return super().increment(*arguments, **options)

    def sleep_for_retry(self, response: BaseHTTPResponse) -> bool:
        if seconds := self.get_retry_after(response):
            notice = f"The road server is busy; waiting {seconds:.0f} s, as it asks ..."
            print(notice, file=sys.stderr, flush=True)
            sleep(seconds)
        return bool(seconds)
