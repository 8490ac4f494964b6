-- The header that a job's series will have, so that it can be served before the job starts.
ALTER TABLE job_texts ADD COLUMN columns TEXT NOT NULL DEFAULT 't';
