/* The vector logarithm and exponential, against the C library's. */
#include <float.h>

#include "base/simd_math.h"
#include "support/check.h"

TEST(the_logarithm_is_right_to_rounding) {
    uint64_t seed = 1;
    for (int trial = 0; trial < 20000; trial++) {
        double x = exp(random_between(&seed, -1, 1) * pow(10, random_between(&seed, -8, 2.8)));
        assert_near(vec_log(vec_all(x))[0], log(x), 3 * DBL_EPSILON * fabs(log(x)));
    }
    assert_near(vec_log(vec_all(1))[0], 0, 0);
}

TEST(the_exponential_is_right_to_rounding) {
    uint64_t seed = 2;
    for (int trial = 0; trial < 20000; trial++) {
        double x = random_between(&seed, -1, 1) * pow(10, random_between(&seed, -8, 2.8));
        assert_near(vec_exp(vec_all(x))[0], exp(x), 3 * DBL_EPSILON * exp(x));
    }
    assert_near(vec_exp(vec_all(0))[0], 1, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_logarithm_is_right_to_rounding),
        cmocka_unit_test(the_exponential_is_right_to_rounding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
