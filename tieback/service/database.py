"""The database, for a command or a role that reports its failures to a person."""

from collections.abc import Iterator
from contextlib import contextmanager

import psycopg

from deploy.probes import SERVER_PROBES
from store.database import Connection, connect
from store.migrations import SchemaError, migrate
from tieback.settings import Settings, SetupError, as_setup_errors


@contextmanager
def migrated_database(settings: Settings) -> Iterator[Connection]:
    url = settings.database_url()
    with as_setup_errors():
        SERVER_PROBES["database"](url)  # Its errors leave the password out.
    try:
        migrate(url)
        with connect(url) as conn:
            yield conn
    except SchemaError as error:
        raise SetupError(str(error)) from error
    except psycopg.OperationalError as error:
        raise SetupError(f"The database failed: {str(error).splitlines()[0]}") from error
