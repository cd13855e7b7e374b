// Arb's integrator at 53 bits. Input: the two limits. Output: the lower and the upper bound.
#include <acb_calc.h>
#include <map>
#include <string>
#include "driver.h"

namespace {

int fastWave(acb_ptr y, const acb_t x, void*, slong, slong bits) {
  acb_exp(y, x, bits);
  acb_add(y, y, x, bits);
  acb_sin(y, y, bits);
  return 0;
}

int spikes(acb_ptr y, const acb_t x, void*, slong, slong bits) {
  acb_t term;
  acb_init(term);
  acb_zero(y);
  for (ulong k = 1, scale = 10; k <= 3; k++, scale *= 10) {
    acb_mul_ui(term, x, scale, bits);
    acb_sub_ui(term, term, scale * k / 5, bits);
    acb_sech(term, term, bits);
    acb_pow_ui(term, term, 2 * k, bits);
    acb_add(y, y, term, bits);
  }
  acb_clear(term);
  return 0;
}

int rational(acb_ptr y, const acb_t x, void*, slong, slong bits) {
  acb_sqr(y, x, bits);
  acb_add_ui(y, y, 1, bits);
  acb_inv(y, y, bits);
  return 0;
}

// An order above 0 asks for a check that the function is analytic.
int circle(acb_ptr y, const acb_t x, void*, slong order, slong bits) {
  acb_one(y);
  acb_submul(y, x, x, bits);
  acb_real_sqrtpos(y, y, order != 0, bits);
  return 0;
}

int sine(acb_ptr y, const acb_t x, void*, slong, slong bits) {
  acb_sin(y, x, bits);
  return 0;
}

int kink(acb_ptr y, const acb_t x, void*, slong order, slong bits) {
  acb_t cosine;
  acb_init(cosine);
  acb_sin_cos(y, cosine, x, bits);
  acb_real_max(y, y, cosine, order != 0, bits);
  acb_clear(cosine);
  return 0;
}

}  // namespace

int main(int, char** argv) {
  const slong bits = 53;
  const std::map<std::string, acb_calc_func_t> integrands = {
      {"wave", fastWave}, {"spikes", spikes}, {"rational", rational}, {"circle", circle}, {"sine", sine}, {"kink", kink}};
  const acb_calc_func_t integrand = integrands.at(argv[2]);
  const std::vector<double> limits = readInput();
  acb_ptr values = _acb_vec_init(3);
  acb_set_d(values, limits[0]);
  acb_set_d(values + 1, limits[1]);
  mag_t tolerance;
  mag_init(tolerance);
  mag_set_ui_2exp_si(tolerance, 1, -bits);
  printBestTime(argv[2], [&] {
    acb_calc_integrate(values + 2, integrand, nullptr, values, values + 1, bits, tolerance, nullptr, bits);
  });

  arf_t lo, hi;
  arf_init(lo);
  arf_init(hi);
  arb_get_interval_arf(lo, hi, acb_realref(values + 2), bits);
  const double bounds[] = {arf_get_d(lo, ARF_RND_FLOOR), arf_get_d(hi, ARF_RND_CEIL)};
  writeOutput(argv[1], bounds, 2);
}
