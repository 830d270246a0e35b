/* This file reads a count. Its grammar is
 *
 *     count  =  digits [ "^" digits [ ( "+" | "-" ) digits ] ] */
#include "count.h"

#include <string.h>

bool count_is_at_most(const struct count *count, uint64_t most)
{
    for (size_t i = 1; i < COUNT_WORDS; i++)
        if (count->words[i] != 0)
            return false;
    return count->words[0] <= most;
}

bool subtract_from_count(struct count *count, uint64_t amount)
{
    for (size_t i = 0; i < COUNT_WORDS && amount != 0; i++) {
        uint64_t before = count->words[i];
        count->words[i] -= amount;
        amount = before < amount ? 1 : 0;
    }
    return amount == 0;
}

/* These give false if the result does not fit. */
static bool add_to_count(struct count *count, uint64_t amount)
{
    for (size_t i = 0; i < COUNT_WORDS && amount != 0; i++) {
        count->words[i] += amount;
        amount = count->words[i] < amount ? 1 : 0;
    }
    return amount == 0;
}

static bool multiply_count(struct count *count, uint32_t factor)
{
    uint64_t carry = 0;
    for (size_t i = 0; i < COUNT_WORDS; i++) {
        uint64_t low = (count->words[i] & UINT32_MAX) * factor + carry;
        uint64_t high = (count->words[i] >> 32) * factor + (low >> 32);
        count->words[i] = high << 32 | (low & UINT32_MAX);
        carry = high >> 32;
    }
    return carry == 0;
}

/* Reads the digits at `*text`, and moves past them. Their value may be at most `most`, unless that
 * is 0. */
static enum count_reading read_digits(const char **text, uint64_t most, struct count *count)
{
    size_t digits = strspn(*text, "0123456789");
    if (digits == 0)
        return COUNT_IS_MALFORMED;

    *count = (struct count){0};
    for (; digits > 0; digits--, ++*text)
        if (!multiply_count(count, 10) || !add_to_count(count, (uint64_t)(**text - '0')))
            return COUNT_IS_TOO_LARGE;
    return most == 0 || count_is_at_most(count, most) ? COUNT_IS_READ : COUNT_IS_TOO_LARGE;
}

bool take_small_number(const char **text, uint32_t *number)
{
    struct count count;
    if (read_digits(text, UINT32_MAX, &count) != COUNT_IS_READ)
        return false;
    *number = (uint32_t)count.words[0];
    return true;
}

/* Reads what follows the ^, after a base that is in the count. */
static enum count_reading read_power(const char **text, struct count *count)
{
    struct count operand;
    enum count_reading reading = read_digits(text, NLFSR_MAX_BITS, &operand);
    if (reading != COUNT_IS_READ)
        return reading;
    if (!count_is_at_most(count, UINT32_MAX))
        return COUNT_IS_TOO_LARGE;

    uint32_t base = (uint32_t)count->words[0];
    count->words[0] = 1;
    for (uint64_t i = 0; i < operand.words[0]; i++)
        if (!multiply_count(count, base))
            return COUNT_IS_TOO_LARGE;

    char sign = **text;
    if (sign != '+' && sign != '-')
        return COUNT_IS_READ;
    ++*text;
    reading = read_digits(text, UINT64_MAX, &operand);
    if (reading != COUNT_IS_READ)
        return reading;
    if (sign == '+')
        return add_to_count(count, operand.words[0]) ? COUNT_IS_READ : COUNT_IS_TOO_LARGE;
    return subtract_from_count(count, operand.words[0]) ? COUNT_IS_READ : COUNT_IS_MALFORMED;
}

enum count_reading parse_count(const char *text, struct count *count)
{
    enum count_reading reading = read_digits(&text, 0, count);
    if (reading == COUNT_IS_READ && *text == '^') {
        text++;
        reading = read_power(&text, count);
    }
    return reading == COUNT_IS_READ && *text != '\0' ? COUNT_IS_MALFORMED : reading;
}
