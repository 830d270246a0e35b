/* Messages, and the small pieces of output that several subcommands print. */
#include "command.h"

#include <errno.h>
#include <stdarg.h>

void complain(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("nlfsr: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
}

int report(const char *subject, const nlfsr_error *error)
{
    fprintf(stderr, "%s: %s\n", display_name(subject), error->message);
    return error->status == NLFSR_ERROR_NOT_FOUND ? EXIT_OPEN : EXIT_TROUBLE;
}

void report_in_text(const char *subject, const char *text, size_t length, const nlfsr_error *error)
{
    if (error->line == 0) {
        report(subject, error);
        return;
    }
    char *excerpt = nlfsr_text_excerpt(text, length, error->line, error->column, NULL);
    fprintf(stderr, "%s:%" PRIu32 ":%" PRIu32 ": %s\n%s", display_name(subject), error->line,
            error->column, error->message, excerpt ? excerpt : "");
    nlfsr_text_free(excerpt);
}

void *allocate(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size ? size : 1);
    if (!memory)
        complain("out of memory");
    return memory;
}

int print_text(char *text, const char *subject, const nlfsr_error *error)
{
    if (!text)
        return report(subject, error);
    fputs(text, stdout);
    if (text[strlen(text) - 1] != '\n')
        putchar('\n');
    nlfsr_text_free(text);
    return output_is_intact() ? EXIT_SUCCESS : EXIT_TROUBLE;
}

int print_register(const nlfsr_register *reg, const char *subject, nlfsr_error *error)
{
    return print_text(reg ? nlfsr_register_print(reg, error) : NULL, subject, error);
}

size_t chain_of_bit(const nlfsr_register *reg, size_t bit)
{
    size_t chain = nlfsr_register_chain_count(reg) - 1;
    while (nlfsr_register_chain_start(reg, chain) > bit)
        chain--;
    return chain;
}

void print_bit_name(FILE *out, const nlfsr_register *reg, size_t bit)
{
    size_t chain = chain_of_bit(reg, bit);
    fprintf(out, "%s%zu", nlfsr_register_chain_name(reg, chain),
            bit - nlfsr_register_chain_start(reg, chain));
}

void print_json_string(const char *text)
{
    putchar('"');
    for (; *text; text++) {
        if (*text == '"' || *text == '\\' || (unsigned char)*text < ' ')
            printf("\\u%04x", (unsigned)*text);
        else
            putchar(*text);
    }
    putchar('"');
}

const char *json_bool(bool value)
{
    return value ? "true" : "false";
}

const char *yes_no(bool value)
{
    return value ? "yes" : "no";
}

bool output_is_intact(void)
{
    static bool told;
    if (ferror(stdout) && !told)
        complain("cannot write the output: %s", strerror(errno));
    told = ferror(stdout);
    return !told;
}
