-- Studies: a spec, values to vary in it, and a job for each combination of them.

-- `vary` and `request` are JSON.
CREATE TABLE studies (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    owner TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    idempotency_key TEXT,
    body_hash TEXT NOT NULL,
    name TEXT NOT NULL,
    description TEXT NOT NULL,
    vary TEXT NOT NULL,
    request TEXT NOT NULL,
    UNIQUE (owner, idempotency_key)
) STRICT;

-- `varied` and `reduction` are JSON objects, from the table's column names to their values.
CREATE TABLE study_cases (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    study INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE,
    varied TEXT NOT NULL,
    -- A cache of what the job's folder says. NULL until the job has ended and been read.
    reduction TEXT
) STRICT;
CREATE INDEX cases_by_study ON study_cases (study);
CREATE INDEX cases_to_reduce ON study_cases (job) WHERE reduction IS NULL;

CREATE TRIGGER drop_stale_reduction AFTER UPDATE OF finished_at ON jobs
WHEN new.finished_at != old.finished_at
BEGIN
    UPDATE study_cases SET reduction = NULL WHERE job = new.id;
END;
