/* ipd: immersed peridynamics, as a library from a JSON spec to a folder of results.
 *
 * This header is the whole public interface. The library keeps no mutable globals, never prints
 * and never exits, so separate objects may be used from separate threads. Text is UTF-8.
 *
 * Start every options struct from zero: zero is each field's default. */
#ifndef IPD_H
#define IPD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define IPD_VERSION "1.0.0"

/* ---- Errors ------------------------------------------------------------------------------- */

typedef enum {
    IPD_OK = 0,
    IPD_BAD_SYNTAX, /* the text is not JSON */
    IPD_BAD_SPEC,   /* it is JSON, but not a job that can run here */
    IPD_BAD_FOLDER, /* the folder holds another run, is in use, or is from a newer version */
    IPD_NO_MEMORY,
    IPD_IO_ERROR,
    IPD_DISK_FULL,  /* resumable */
    IPD_STOPPED,    /* on request; resumable */
    IPD_TIME_LIMIT, /* resources.time_limit has passed; resumable */
    IPD_UNSTABLE,   /* the solution blew up, and a smaller step was not allowed or did not help */
} IpdStatus;

typedef struct {
    IpdStatus status;
    char message[1024]; /* what happened, where, and what to do about it */
} IpdError;

/* A fixed word for programs, such as "disk_full". */
const char *ipd_status_name(IpdStatus status);
/* Whether a run that ended so has only stopped, and can be resumed. */
bool ipd_status_is_resumable(IpdStatus status);

/* ---- Reports: every fault and warning that a spec earns ----------------------------------- */

typedef enum { IPD_FAULT, IPD_WARNING } IpdSeverity;

typedef struct {
    const char *pointer; /* a JSON pointer; empty for the whole spec */
    const char *detail;  /* the value found, and what would be right */
    int line, column;    /* from 1 for a syntax error, otherwise 0 */
} IpdFinding;

typedef struct IpdReport IpdReport;

IpdReport *ipd_report_create(void);
void ipd_report_destroy(IpdReport *report);
size_t ipd_report_count(const IpdReport *report, IpdSeverity severity);
const IpdFinding *ipd_report_finding(const IpdReport *report, IpdSeverity severity, size_t index);

/* ---- Specs -------------------------------------------------------------------------------- */

typedef struct IpdSpec IpdSpec;

typedef struct {
    const char *const *settings; /* "PATH=VALUE", applied in order before the check */
    size_t setting_count;
    const char *path_folder; /* a shape's `path` is relative to this; NULL refuses every `path` */
    const char *file_folder; /* a shape's `file` is a name in this; NULL refuses every `file` */
    size_t memory_limit;     /* bytes that the job may need; 0 is what this machine has */
    double slowness;         /* scales the estimate of time: see ipd_calibrate; 0 is 1 */
} IpdSpecOptions;

/* How many times longer a step takes here than on the machine that the estimates were fitted to.
 * It runs a small job for a few milliseconds. */
double ipd_calibrate(void);

/* What a job will take. */
typedef struct {
    int dimension;
    int threads; /* resources.threads, or else the most that pay off at this size */
    int64_t cells, points, bonds, steps;
    int64_t memory_bytes, disk_bytes;
    double step;       /* the time step that it is expected to take */
    double seconds;    /* on one thread */
    double time_limit; /* resources.time_limit, or 0 */
} IpdEstimate;

/* Reads and checks a spec, geometry included, and adds all that it finds to `report`. Sets
 * `*spec` only on IPD_OK. `options` may be NULL. */
IpdStatus ipd_spec_read(const char *text, size_t size, const IpdSpecOptions *options,
                        IpdReport *report, IpdSpec **spec);
void ipd_spec_destroy(IpdSpec *spec);

/* The spec in its clean form, with every default filled in. The spec owns the text. */
const char *ipd_spec_json(const IpdSpec *spec);
IpdEstimate ipd_spec_estimate(const IpdSpec *spec);
/* The names of its series' columns, joined by commas. The caller frees the text. NULL if memory
 * runs out. */
char *ipd_spec_columns(const IpdSpec *spec);

/* Turns JSON as people save it (any common encoding, comments, trailing commas) into strict UTF-8
 * JSON, without reading it as a spec. The caller frees the text. NULL on a fault. */
char *ipd_json_clean(const char *text, size_t size, IpdReport *report);
/* The same, with "PATH=VALUE" settings applied in order. */
char *ipd_json_amend(const char *text, size_t size, const char *const *settings,
                     size_t setting_count, IpdReport *report);

/* The points of each body as JSON, at most about `max_points` in all, for drawing a job before it
 * runs: {"bodies": [{"name", "spacing", "positions": [x, y, (z,) ...], "held": [index, ...],
 * "loaded": [index, ...]}]}. The caller frees the text. */
char *ipd_spec_preview(const IpdSpec *spec, size_t max_points);

/* What this process may use, within its affinity, limits and control group. */
typedef struct {
    int cores;
    int64_t memory_bytes;
} IpdMachine;

IpdMachine ipd_machine(void);

/* ---- Runs --------------------------------------------------------------------------------- */

typedef struct {
    double time, end;
    int64_t steps;
    double eta_seconds; /* negative while unknown */
} IpdProgress;

typedef struct {
    int threads;                 /* 0 takes the estimate's, up to the cores at hand */
    const char *instruction_set; /* "avx512", "avx2", "baseline" or "plain"; NULL is the best */
    bool resume;                 /* go on from the folder's checkpoint, or start if it has none */
    bool overwrite;              /* replace a run that the folder already holds */
    double checkpoint_seconds;   /* between checkpoints; 0 chooses from what one costs */
    /* Called after every step. Returning false saves a checkpoint and stops the run. */
    bool (*on_progress)(void *context, const IpdProgress *progress);
    /* Called with a line worth logging: a resume, a step taken back, a warning. */
    void (*on_notice)(void *context, const char *line);
    void *context;
} IpdRunOptions;

/* Runs a job into `folder`, and returns why it ended. `error` says the same in words. */
IpdStatus ipd_run(const IpdSpec *spec, const char *folder, const IpdRunOptions *options,
                  IpdError *error);

/* ---- Folders: see docs/results.md --------------------------------------------------------- */

/* The process that is running a job in `folder`: its id, 0 if there is none, or -1 if it is on
 * another machine. Never ask from the process that runs it, which would lose its lock. */
long ipd_folder_worker(const char *folder);

/* One layer of cells of the grid frame at `path`, as the bytes of a .vti file, which the caller
 * frees. `axis` is 0, 1 or 2, and `position` runs from 0 to 1 across the box. It takes memory for
 * the layer alone, but may read the whole file. NULL on an error. */
void *ipd_frame_slice(const char *path, int axis, double position, size_t *size, IpdError *error);

#endif
