/* No text can be written whose names or terms collide in the library's tables. */
#include "base/hash.h"
#include "anf/sum.h"
#include "base/table.h"

#include "support.h"

/* Of the bytes 0, 1, 2 and so on, under a key of zero. From CPython 3.11, whose hash of bytes is
 * SipHash-1-3 with that key when PYTHONHASHSEED is 0. */
START_TEST(the_hash_is_siphash)
{
    static const struct {
        size_t length;
        uint64_t hash;
    } vectors[] = {{1, 0x68a914128e01e473U}, {7, 0x2f098ab0c751325aU},  {8, 0xead411e67ebe2eeaU},
                   {9, 0x75927f9d95124362U}, {23, 0x37332b1389daa4ffU}, {64, 0x75e05fd5bbc870c6U}};
    uint8_t bytes[64];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)i;
    for (size_t i = 0; i < COUNT_OF(vectors); i++)
        CHECK(nlfsr_hash(0, bytes, vectors[i].length) == vectors[i].hash);
}
END_TEST

enum { KEYS = 300, SLOTS = 1024 };

/* Keys are chosen to fall into one slot of a first table, as its author could do if the hash were
 * fixed. They fill one run of that table, and must be scattered in a second. */
START_TEST(names_that_collide_in_one_table_do_not_in_another)
{
    struct table tables[2] = {{0}};
    CHECK(nlfsr_table_reserve(&tables[0], 1, &error));
    for (uint32_t key = 0; tables[0].count < KEYS; key++)
        for (size_t i = 0; i < 2 && nlfsr_hash(tables[0].hash_key, &key, sizeof key) % SLOTS == 0;
             i++)
            CHECK(nlfsr_table_put(&tables[i], &key, sizeof key, key, &error));
    for (size_t i = 0; i < 2; i++) {
        size_t run = 0;
        CHECK(tables[i].slot_count == SLOTS);
        while (tables[i].slots[run].length)
            run++;
        CHECK(i == 0 ? run == KEYS : run < KEYS / 3);
        nlfsr_table_clear(&tables[i]);
    }
}
END_TEST

START_TEST(nor_do_terms)
{
    struct work work = UNBOUNDED_WORK(&error);
    struct sum sums[2] = {{.count = 0}};
    uint32_t variable = 0;
    for (; !sums[0].slots; variable++)
        CHECK(nlfsr_sum_add_variable(&sums[0], variable, &work));
    for (; sums[1].count < KEYS; variable++)
        for (size_t i = 0; i < 2 && (nlfsr_hash(sums[0].hash_key, &variable, 4) >> 32) % SLOTS == 0;
             i++)
            CHECK(nlfsr_sum_add_variable(&sums[i], variable, &work));
    for (size_t i = 0; i < 2; i++) {
        size_t run = 0;
        while (sums[i].slots[run])
            run++;
        CHECK(i == 0 ? run >= KEYS : run < KEYS / 2);
        nlfsr_sum_clear(&sums[i]);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_hash_is_siphash);
    tcase_add_test(tests, names_that_collide_in_one_table_do_not_in_another);
    tcase_add_test(tests, nor_do_terms);
}
