"""What the database itself says: which records it has, and who is in the middle of a transaction."""

from collections import Counter
from contextlib import closing, contextmanager, suppress

import psutil
import psycopg

from tests.servers.waiting import wait_for

NAME = "fault-suite"
# The last table that each transaction writes: stopped there, it has done all its work but the commit.
STORING, CHECKING = "record_counts", "pending_project_checks"
# Ingest puts here what it cannot store soon, and then acknowledges it.
PARKING = "parked_messages"


class Observer:
    def __init__(self, stack):
        self._stack, self._conn = stack, None
        self._stored_below = Counter()

    def close(self):
        if self._conn:
            self._conn.close()

    def connect(self):
        return psycopg.connect(self._stack.service.database_url, autocommit=True, application_name=NAME)

    def rows(self, query, *values):
        """It waits for a database that is restarting."""

        def answer():
            with suppress(psycopg.OperationalError):
                if self._conn is None or self._conn.closed:
                    self._conn = self.connect()
                return [self._conn.execute(query, values or None).fetchall()]

        return wait_for(answer, "the database")[0]

    def value(self, query, *values):
        return self.rows(query, *values)[0][0]

    def serials(self, records):
        """All that are stored for these records' anchors."""
        query = """SELECT (body->>'serial')::float::int FROM records
                   WHERE anchor_key = ANY(ARRAY(SELECT key FROM anchors WHERE id = ANY(%s)))"""
        return {serial for (serial,) in self.rows(query, list({each["anchor"] for each in records}))}

    def unstored(self, sender):
        records = sender.records[self._stored_below[sender.name] :]
        stored = self.serials(records)
        return [each for each in records if each["serial"] not in stored]

    def has_first(self, count, sender):
        """Whether that many of its records are stored, with none left out. It reads one anchor at a time."""
        while (first := self._stored_below[sender.name]) < count:
            stored = self.serials(sender.records[first : first + 1])
            if first not in stored:
                return False
            while self._stored_below[sender.name] in stored:
                self._stored_below[sender.name] += 1
        return True

    @contextmanager
    def locks(self):
        """They end with the block at the latest."""
        with closing(self.connect()) as conn:
            yield Locks(conn)

    def waiting_process(self, part, table):
        """The process of this part that waits to write to a table, if one does."""
        query = """SELECT client_port FROM pg_locks JOIN pg_stat_activity USING (pid)
                   WHERE NOT granted AND relation = %s::regclass"""
        ports = {port for (port,) in self.rows(query, table)}
        with suppress(psutil.Error):
            for process in self._stack.family(part) if ports else []:
                if any(each.laddr.port in ports for each in process.net_connections("tcp")):
                    return process
        return None


class Locks:
    def __init__(self, conn):
        self._conn = conn

    def stop_writers(self, table):
        if self._conn.info.transaction_status == psycopg.pq.TransactionStatus.IDLE:
            self._conn.execute("BEGIN")
        self._conn.execute(f"LOCK {table} IN SHARE MODE")

    def release(self):
        self._conn.rollback()
