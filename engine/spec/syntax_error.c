#include "spec/syntax_error.h"

#include <ctype.h>
#include <string.h>

#include "base/arena.h"
#include "base/report.h"

#define DIGITS "0123456789"

/* Advice by how the token that jansson stopped at begins. The first match holds. */
static const struct {
    const char *starts[4], *advice;
} ADVICE[] = {
    {{"'"}, "JSON takes double quotes, not single ones."},
    {{"“", "”", "„", "‘"}, "That is a curly quote from a word processor: use the straight one."},
    {{"−", "–"}, "That is a dash from a word processor: use the plain minus sign."},
    {{"NaN", "nan", "Inf", "inf"}, "A number must be finite; to set no limit, leave the key out."},
    {{"-Inf", "-inf"}, "A number must be finite."},
    {{"True", "False", "None"}, "JSON spells these true, false and null."},
    {{".", "-.", "+"}, "Write a number as 0.5 or -0.5, with a digit before the point and no plus."},
    {{"\""}, "Is a comma or a quote missing before it?"},
    {{"`"}, "Leave out the ``` lines that fence the code."},
    {{"@"}, "Is this the name of a file? With curl, send its contents with --data-binary @FILE."},
};

static const char *advice_for(const char *token) {
    for (size_t i = 0; i < COUNT_OF(ADVICE); i++)
        for (size_t j = 0; j < COUNT_OF(ADVICE[i].starts) && ADVICE[i].starts[j]; j++)
            if (strncmp(token, ADVICE[i].starts[j], strlen(ADVICE[i].starts[j])) == 0)
                return ADVICE[i].advice;
    return isalpha((unsigned char)*token) ? "Keys and text go in double quotes." : "";
}

/* jansson gives the offset of a token's end, and quotes the token if it is short. */
static const char *token_start(const Text *text, const json_error_t *error) {
    size_t end = (size_t)error->position < text->size ? (size_t)error->position : text->size;
    const char *near = strstr(error->text, " near '");
    size_t length = near ? strlen(near) - strlen(" near ''") : 0;
    return text->bytes + (length <= end ? end - length : 0);
}

static void explain(const Text *text, const char *at, IpdReport *report, const char *cause,
                    const char *advice) {
    TextPlace place = text_locate(text, TEXT_START, (size_t)(at - text->bytes));
    report_syntax_error(report, place.line, place.column, "%s%s%s", cause, *advice ? " " : "",
                        advice);
}

static bool explain_decimal_comma(const Text *text, const char *token, IpdReport *report) {
    if (token - text->bytes < 2 || token[-1] != ',' || !isdigit((unsigned char)token[-2]) ||
        !isdigit((unsigned char)*token))
        return false;
    const char *start = token - 1;
    while (start > text->bytes && (isdigit((unsigned char)start[-1]) || start[-1] == '-'))
        start--;
    int whole = (int)(token - 1 - start), fraction = (int)strspn(token, DIGITS);
    TextPlace place = text_locate(text, TEXT_START, (size_t)(token - 1 - text->bytes));
    report_syntax_error(report, place.line, place.column,
                        "%.*s,%.*s has a decimal comma, or a comma between thousands. Write a "
                        "decimal point, as in %.*s.%.*s, and nothing between thousands.",
                        whole, start, fraction, token, whole, start, fraction, token);
    return true;
}

static void explain_early_end(const Text *text, const char *unended, IpdReport *report) {
    const char *end = text->bytes + text->size;
    if (unended && unended[1] == '*' && unended[0] == '/')
        explain(text, unended, report, "this comment is never closed.", "End it with */.");
    else if (unended && text->bytes + strcspn(text->bytes, "\r\n") > unended)
        explain(text, unended, report,
                *unended == '#' ? "this # comment hides all that follows it."
                                : "this // comment hides all that follows it.",
                "The text has no line ends, which curl -d removes. Send the file with curl "
                "--data-binary @FILE, or write the comment as /* ... */.");
    else if (!text->bytes[strspn(text->bytes, " \t\r\n")])
        explain(text, end, report, "the text is empty.", "A spec is a JSON object: {...}.");
    else
        explain(text, end, report, "the text ends too soon.",
                "A closing quote or bracket is missing, or the file was cut off.");
}

/* jansson's own words, which may end in half a character or hold a control character. */
static void explain_in_general(const Text *text, const json_error_t *error, const char *token,
                               IpdReport *report) {
    char words[sizeof error->text];
    memcpy(words, error->text, sizeof words);
    json_t *valid = json_string(words);
    for (char *c = words; *c; c++)
        if (iscntrl((unsigned char)*c) || (!valid && !isascii(*c)))
            *c = '?';
    json_decref(valid);

    const char *advice = advice_for(token);
    if (json_error_code(error) == json_error_numeric_overflow)
        advice = "The number is too large.";
    else if (strstr(words, "invalid escape"))
        advice = "Write a backslash as \\\\, or use / in a path.";
    else if (json_error_code(error) == json_error_end_of_input_expected)
        advice = "There is more after the closing bracket.";
    TextPlace place = text_locate(text, TEXT_START, (size_t)(token - text->bytes));
    report_syntax_error(report, place.line, place.column, "this is not valid JSON: %s.%s%s", words,
                        *advice ? " " : "", advice);
}

void syntax_error_explain(const Text *text, const json_error_t *error, const char *unended,
                          IpdReport *report) {
    const char *token = token_start(text, error);
    size_t length = strlen(text->bytes);
    if (length < text->size && (size_t)error->position >= length)
        explain(text, text->bytes + length, report, "there is a NUL byte here.",
                "A spec is text: JSON, best saved as UTF-8.");
    else if (json_error_code(error) == json_error_premature_end_of_input)
        explain_early_end(text, unended, report);
    else if (!explain_decimal_comma(text, token, report))
        explain_in_general(text, error, token, report);
}
