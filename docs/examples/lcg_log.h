/* Writes an explanation log for check-trace, from C99 or C++. Include it in any number of files.
 *
 * The log goes to the file that the environment variable LCG_LOG names, which may be a named pipe,
 * or - for standard output. If that is not set, nothing is written. It is for one thread.
 * Each line is written whole, and a normal exit closes the log with the number of its lines.
 *
 *     lcg_int("x", ">=", 3); lcg_bool("b", 0); lcg_implies(); lcg_int("y", "<=", 7); lcg_end("sum");
 *
 * writes  x>=3 b==0 -> y<=7 rule:sum
 */
#ifndef LCG_LOG_H
#define LCG_LOG_H

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    FILE *file;
    int is_unwanted;
    char *line; /* what has been printed of the current line */
    size_t length, room;
    long long count; /* of the lines that say something */
} LcgLog;

/* One log for the whole program, however many sources include this. */
#ifdef _MSC_VER
__declspec(selectany) LcgLog lcg_log = {NULL, 0, NULL, 0, 0, 0};
#else
__attribute__((weak)) LcgLog lcg_log = {NULL, 0, NULL, 0, 0, 0};
#endif

static inline void lcg_fail(void) {
    perror("LCG_LOG");
    _Exit(2);
}

/* Other output may have stopped in the middle of a line, so on a shared stream ours starts anew. */
static inline void lcg_write(const char *line, size_t length) {
    FILE *file = lcg_log.file;
    if (file == stdout || file == stderr) fputc('\n', file);
    if (fwrite(line, 1, length, file) < length || fflush(file)) lcg_fail();
}

static inline void lcg_close(void) {
    char line[40];
    if (lcg_log.length) return; /* a line is unfinished, so the log must not pass for whole */
    lcg_write(line, (size_t)snprintf(line, sizeof line, "count: %lld\n", lcg_log.count));
}

/* Whether a log is being written. */
static inline int lcg_on(void) {
    static const char header[] = "lcg-log: 1 counted\n";
    if (!lcg_log.file && !lcg_log.is_unwanted) {
        const char *path = getenv("LCG_LOG");
        lcg_log.is_unwanted = !path || !*path;
        if (lcg_log.is_unwanted) return 0;
        if (!strcmp(path, "-") || !strcmp(path, "/dev/stdout")) lcg_log.file = stdout;
        else if (!strcmp(path, "/dev/stderr")) lcg_log.file = stderr;
        else if (!(lcg_log.file = fopen(path, "w"))) lcg_fail();
        lcg_write(header, sizeof header - 1);
        atexit(lcg_close);
    }
    return lcg_log.file != NULL;
}

/* Writes each line that has been ended. A solver that crashes loses no finished line. */
static inline void lcg_write_lines(void) {
    char *end;
    while ((end = (char *)memchr(lcg_log.line, '\n', lcg_log.length))) {
        size_t length = (size_t)(end + 1 - lcg_log.line);
        lcg_log.count += !strchr("\r\n%#", lcg_log.line[strspn(lcg_log.line, " \t")]);
        lcg_write(lcg_log.line, length);
        lcg_log.length -= length;
        memmove(lcg_log.line, end + 1, lcg_log.length);
    }
}

/* Any text, as with printf. */
static inline void lcg_print(const char *format, ...) {
    va_list arguments;
    size_t more;
    if (!lcg_on()) return;
    va_start(arguments, format);
    more = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (lcg_log.length + more >= lcg_log.room) {
        lcg_log.room = 2 * (lcg_log.length + more) + 256;
        if (!(lcg_log.line = (char *)realloc(lcg_log.line, lcg_log.room))) lcg_fail();
    }
    va_start(arguments, format);
    vsnprintf(lcg_log.line + lcg_log.length, more + 1, format, arguments);
    va_end(arguments);
    lcg_log.length += more;
    if (memchr(lcg_log.line + lcg_log.length - more, '\n', more)) lcg_write_lines();
}

/* A literal. `op` is ">=", "<=", "==" or "!=". With a null or empty name, it is written as ?. */
static inline void lcg_int(const char *name, const char *op, long long value) {
    if (name && *name) lcg_print("%s%s%lld ", name, op, value);
    else lcg_print("? ");
}

static inline void lcg_bool(const char *name, int value) { lcg_int(name, "==", value != 0); }

/* A Boolean of the solver's own, by a number that means the same throughout the run. */
static inline void lcg_numbered(unsigned long long number, int value) {
    lcg_print(value ? "@%llu " : "~@%llu ", number);
}

/* Between the reason and the conclusion. */
static inline void lcg_implies(void) { lcg_print("-> "); }

/* In place of lcg_implies and a conclusion, if the reason cannot hold. */
static inline void lcg_conflict(void) { lcg_print("-> false "); }

/* Ends the line. `rule` is one word, or null. */
static inline void lcg_end(const char *rule) {
    if (rule) lcg_print("rule:%s", rule);
    lcg_print("\n");
}

#endif
