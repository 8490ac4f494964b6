/* The names in a job's folder. docs/results.md describes what they hold. */
#ifndef IPD_OUTPUT_LAYOUT_H
#define IPD_OUTPUT_LAYOUT_H

enum { FOLDER_FORMAT = 1 };

#define FORMAT_FILE "folder.json"
#define LOCK_FILE "worker.lock"
#define SPEC_FILE "spec.json"
#define SERIES_FILE "series.csv"
#define PROGRESS_FILE "progress.json"
#define SUMMARY_FILE "summary.json"
#define COLLECTION_FILE "frames.pvd"

#define MESH_FOLDER "files"

#define FRAME_FOLDER "frames"
#define FRAME_INDEX_FILE FRAME_FOLDER "/index.json"

/* Frames that are not yet published wait here too. */
#define CHECKPOINT_FOLDER "checkpoints"
#define LATEST_CHECKPOINT CHECKPOINT_FOLDER "/latest.checkpoint"
#define PREVIOUS_CHECKPOINT CHECKPOINT_FOLDER "/previous.checkpoint"

#endif
