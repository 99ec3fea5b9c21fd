#pragma once

// The C library picks its exp, log and pow by processor, and their last bits differ. These use only
// operations that IEEE 754 defines exactly. The first two are good to a few units in the last
// place.

namespace rankwise::detail::expression {

double portable_exp(double x);
double portable_log(double x);
double portable_pow(double base, double exponent);

// To an integer, or half of one, from which it differs by no more than rounding would explain. So
// nine thirds have the floor 3, however they were added.
double without_noise(double x, double tolerance);

// The greatest value that ties with x. It grows with x.
double upper_tie(double x, double tolerance);

}  // namespace rankwise::detail::expression
