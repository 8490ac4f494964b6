/* Parsing a command's arguments. Options are spelled in full, so that a new one never changes the
 * meaning of an old command line. */
#include "cli/command.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/buffer.h"

typedef struct {
    const char **items;
    size_t count;
} Words;

struct Arguments {
    const Command *command;
    Words operands;
    const char **values; /* for each option, `room` places that end with NULL */
    size_t room;
    bool wants_help;
};

static size_t count_options(const Command *command) {
    size_t count = 0;
    while (command->options && command->options[count].name)
        count++;
    return count;
}

static const Option *find_option(const Command *command, const char *name, size_t length) {
    for (const Option *option = command->options; option && option->name; option++)
        if (strlen(option->name) == length && strncmp(option->name, name, length) == 0)
            return option;
    return NULL;
}

static Words values_of(const Arguments *arguments, const Option *option) {
    size_t index = (size_t)(option - arguments->command->options);
    Words values = {.items = arguments->values + index * arguments->room};
    while (values.items[values.count])
        values.count++;
    return values;
}

ExitStatus complain(ExitStatus status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    fputs("ipd: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    return status;
}

ExitStatus arguments_refuse(const Arguments *arguments, const char *format, ...) {
    const Command *command = arguments->command;
    va_list values;
    va_start(values, format);
    fprintf(stderr, "ipd %s: ", command->name);
    vfprintf(stderr, format, values);
    fprintf(stderr, "\nUsage: ipd %s %s\nSee `ipd %s --help`.\n", command->name, command->usage,
            command->name);
    va_end(values);
    return EXIT_BAD_INPUT;
}

/* Takes the option at words[*at], and moves past its value if that is the next word. */
static ExitStatus take_option(Arguments *arguments, int count, char **words, int *at) {
    const char *word = words[*at], *equals = strchr(word, '=');
    size_t length = strcspn(word, "=");
    const Option *option =
        word[1] == '-' ? find_option(arguments->command, word + 2, length - 2) : NULL;
    if (!option)
        return arguments_refuse(arguments, "unknown option %.*s", (int)length, word);
    if (!option->value && equals)
        return arguments_refuse(arguments, "--%s takes no value", option->name);

    const char *value = equals ? equals + 1 : "";
    if (option->value && !equals) {
        if (*at + 1 == count || strncmp(words[*at + 1], "--", 2) == 0)
            return arguments_refuse(arguments, "--%s needs its %s", option->name, option->value);
        value = words[++*at];
    }
    Words values = values_of(arguments, option);
    values.items[values.count] = value;
    return EXIT_DONE;
}

static ExitStatus parse(Arguments *arguments, int count, char **words) {
    Words *operands = &arguments->operands;
    bool options_ended = false;
    for (int at = 0; at < count; at++) {
        const char *word = words[at];
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            operands->items[operands->count++] = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            arguments->wants_help = true;
            return EXIT_DONE;
        } else if (take_option(arguments, count, words, &at) != EXIT_DONE) {
            return EXIT_BAD_INPUT;
        }
    }
    const Command *command = arguments->command;
    if (operands->count < command->min_operands)
        return arguments_refuse(arguments, "an argument is missing");
    if (operands->count > command->max_operands)
        return arguments_refuse(arguments, "unexpected argument \"%s\"",
                                operands->items[command->max_operands]);
    return EXIT_DONE;
}

static void print_help(const Command *command) {
    printf("Usage: ipd %s %s\n\n%s.\n\nOptions:\n", command->name, command->usage,
           command->summary);
    for (const Option *option = command->options; option && option->name; option++) {
        char form[64];
        snprintf(form, sizeof form, "--%s %s", option->name, option->value ? option->value : "");
        printf("  %-27s %s\n", form, option->help);
    }
    printf("  %-27s %s\n", "--help", "print this help");
    if (command->details)
        printf("\n%s\n", command->details);
}

ExitStatus command_run(const Command *command, int count, char **words) {
    size_t room = (size_t)count + 1;
    const char **lists = allocate((1 + count_options(command)) * room * sizeof *lists);
    Arguments arguments = {command, .operands.items = lists, .values = lists + room, .room = room};
    ExitStatus status = parse(&arguments, count, words);
    if (arguments.wants_help)
        print_help(command);
    else if (status == EXIT_DONE)
        status = command->run(&arguments);
    free(lists);
    return status;
}

const char *arguments_operand(const Arguments *arguments, size_t index) {
    return index < arguments->operands.count ? arguments->operands.items[index] : NULL;
}

const char *const *arguments_list(const Arguments *arguments, const char *option, size_t *count) {
    const Option *found = find_option(arguments->command, option, strlen(option));
    Words values = found ? values_of(arguments, found) : (Words){0};
    *count = values.count;
    return values.items;
}

const char *arguments_text(const Arguments *arguments, const char *option, const char *fallback) {
    size_t count;
    const char *const *values = arguments_list(arguments, option, &count);
    return count ? values[count - 1] : fallback;
}

bool arguments_has(const Arguments *arguments, const char *option) {
    return arguments_text(arguments, option, NULL) != NULL;
}

bool arguments_integer(const Arguments *arguments, const char *option, long low, long high,
                       long *value) {
    const char *text = arguments_text(arguments, option, NULL);
    if (!text)
        return true;
    char *end;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (end == text || *end || errno || number < low || number > high) {
        arguments_refuse(arguments, "--%s is \"%s\", but must be a whole number from %ld to %ld",
                         option, text, low, high);
        return false;
    }
    *value = number;
    return true;
}

bool arguments_positive(const Arguments *arguments, const char *option, double *value) {
    const char *text = arguments_text(arguments, option, NULL);
    if (!text)
        return true;
    char *end;
    double number = strtod(text, &end);
    if (*end || !isfinite(number) || number <= 0) {
        arguments_refuse(arguments, "--%s is \"%s\", but must be a number above 0", option, text);
        return false;
    }
    *value = number;
    return true;
}
