// Arb at 53 bits, and the C library's erf. Input: the points. Output: Arb's lower bounds, then its upper bounds.
#include <arb.h>
#include <arb_hypgeom.h>
#include <cmath>
#include <functional>
#include <map>
#include <string>
#include "driver.h"

int main(int, char** argv) {
  const slong bits = 53;
  arb_t one;
  arb_init(one);
  arb_one(one);
  const std::map<std::string, std::function<void(arb_ptr, arb_srcptr)>> functions = {
      {"erf", [&](arb_ptr y, arb_srcptr x) { arb_hypgeom_erf(y, x, bits); }},
      {"gamma", [&](arb_ptr y, arb_srcptr x) { arb_gamma(y, x, bits); }},
      {"lgamma", [&](arb_ptr y, arb_srcptr x) { arb_lgamma(y, x, bits); }},
      {"besselj", [&](arb_ptr y, arb_srcptr x) { arb_hypgeom_bessel_j(y, one, x, bits); }},
      {"lambertw", [&](arb_ptr y, arb_srcptr x) { arb_lambertw(y, x, 0, bits); }}};
  const std::vector<double> points = readInput();
  const size_t count = points.size();

  if (std::string(argv[2]) == "C erf") {
    std::vector<double> values(count);
    printBestTime(argv[2], [&] {
      for (size_t i = 0; i < count; i++) values[i] = std::erf(points[i]);
    });
    writeOutput(argv[1], values.data(), count);
    return 0;
  }

  // Allocation and conversion stay outside the timed loop.
  const auto function = functions.at(argv[2]);
  arb_ptr xs = _arb_vec_init(count), ys = _arb_vec_init(count);
  for (size_t i = 0; i < count; i++) arb_set_d(xs + i, points[i]);
  printBestTime(argv[2], [&] {
    for (size_t i = 0; i < count; i++) function(ys + i, xs + i);
  });

  std::vector<double> bounds(2 * count);
  arf_t lo, hi;
  arf_init(lo);
  arf_init(hi);
  for (size_t i = 0; i < count; i++) {
    arb_get_interval_arf(lo, hi, ys + i, bits);
    bounds[i] = arf_get_d(lo, ARF_RND_FLOOR);
    bounds[count + i] = arf_get_d(hi, ARF_RND_CEIL);
  }
  writeOutput(argv[1], bounds.data(), bounds.size());
}
