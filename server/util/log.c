#include "util/log.h"

#include "util/clock.h"

#include <stdarg.h>
#include <stdio.h>

void log_line(const char *format, ...) {
    char line[1536];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = ' ';
    fprintf(stderr, "%s %s\n", timestamp_text(timestamp_now()).text, line);
}
