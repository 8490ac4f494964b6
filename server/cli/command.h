/* A command, described as data. The description both parses its arguments and prints its help. */
#ifndef IPD_CLI_COMMAND_H
#define IPD_CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

typedef enum {
    EXIT_DONE = 0,
    EXIT_FAILED = 1,
    EXIT_BAD_INPUT = 2,
    EXIT_RESUMABLE = 3,
} ExitStatus;

typedef struct {
    const char *name;  /* without its dashes */
    const char *value; /* what the help calls its value, such as "DIR"; NULL for a flag */
    const char *help;
} Option;

typedef struct Arguments Arguments;

typedef struct {
    const char *name;
    const char *usage;     /* what follows the name, such as "SPEC --out DIR" */
    const char *summary;   /* one line, for the list of commands */
    const char *details;   /* the paragraph that ends its help, or NULL */
    const Option *options; /* up to one with no name */
    bool hidden;           /* from the list of commands, since only ipd itself uses it */
    size_t min_operands, max_operands;
    ExitStatus (*run)(const Arguments *arguments);
} Command;

/* Parses the words after the command's name, and runs it or prints its help. */
ExitStatus command_run(const Command *command, int count, char **words);

/* NULL past the last. */
const char *arguments_operand(const Arguments *arguments, size_t index);
bool arguments_has(const Arguments *arguments, const char *option);
/* The option's last value, or the fallback. */
const char *arguments_text(const Arguments *arguments, const char *option, const char *fallback);
/* All of a repeated option's values, in order. */
const char *const *arguments_list(const Arguments *arguments, const char *option, size_t *count);

/* These leave `*value` alone if the option is absent. They refuse a bad one, and return false. */
bool arguments_integer(const Arguments *arguments, const char *option, long low, long high,
                       long *value);
bool arguments_positive(const Arguments *arguments, const char *option, double *value);

/* Prints a usage error, with the way to the help. Returns EXIT_BAD_INPUT. */
ExitStatus arguments_refuse(const Arguments *arguments, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Prints "ipd: ..." on standard error, and returns `status`. */
ExitStatus complain(ExitStatus status, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
