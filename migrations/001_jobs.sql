-- The queue and the history. Times are milliseconds since 1970, in UTC.

-- What the scheduler changes and searches scan. Rows are kept narrow for that.
CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    owner TEXT NOT NULL,
    -- A deleted job stays, unseen, until its worker and its folder are gone.
    state TEXT NOT NULL DEFAULT 'queued' CHECK (
        state IN ('queued', 'running', 'paused', 'finished', 'failed', 'cancelled', 'deleted')
    ),
    -- Set before a worker is started, and cleared only once it is known to have ended.
    has_worker INTEGER NOT NULL DEFAULT 0,
    threads INTEGER NOT NULL,
    wanted_threads INTEGER NOT NULL,
    threads_fixed INTEGER NOT NULL,
    memory_bytes INTEGER NOT NULL,
    expected_disk_bytes INTEGER NOT NULL,
    expected_seconds REAL NOT NULL,
    time_limit REAL NOT NULL,
    progress REAL NOT NULL DEFAULT 0,
    time REAL NOT NULL DEFAULT 0,
    steps INTEGER NOT NULL DEFAULT 0,
    furthest REAL NOT NULL DEFAULT 0,
    crashes INTEGER NOT NULL DEFAULT 0,
    awaited_free_bytes INTEGER NOT NULL DEFAULT 0,
    disk_bytes INTEGER NOT NULL DEFAULT 0,
    frames_expired INTEGER NOT NULL DEFAULT 0,
    created_at INTEGER NOT NULL,
    started_at INTEGER NOT NULL DEFAULT 0,
    finished_at INTEGER NOT NULL DEFAULT 0,
    error TEXT NOT NULL DEFAULT '',
    note TEXT NOT NULL DEFAULT '',
    search_text TEXT NOT NULL
) STRICT;
CREATE INDEX jobs_by_state ON jobs (state, owner);

-- `columns` is the header that the series will have, to serve before the job starts. The rest,
-- but for the name and the description, is JSON.
CREATE TABLE job_texts (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    name TEXT NOT NULL,
    description TEXT NOT NULL,
    tags TEXT NOT NULL,
    estimate TEXT NOT NULL,
    warnings TEXT NOT NULL,
    columns TEXT NOT NULL,
    summary TEXT,
    spec TEXT NOT NULL
) STRICT;

CREATE TABLE job_tags (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    tag TEXT NOT NULL,
    PRIMARY KEY (job, tag)
) STRICT, WITHOUT ROWID;

CREATE TABLE idempotency_keys (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    owner TEXT NOT NULL,
    key TEXT NOT NULL,
    body_hash TEXT NOT NULL,
    UNIQUE (owner, key)
) STRICT;

-- Who is charged for each file in files/.
CREATE TABLE uploads (
    owner TEXT NOT NULL,
    id TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    PRIMARY KEY (owner, id)
) STRICT, WITHOUT ROWID;
