/* The daemon's log: one line an event, on standard error. */
#ifndef IPD_UTIL_LOG_H
#define IPD_UTIL_LOG_H

/* Adds the time, and blanks control characters so that users' text cannot forge a line. */
void log_line(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
