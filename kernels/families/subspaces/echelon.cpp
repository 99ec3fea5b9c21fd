// Reduced echelon form. Only reading a basis needs the field's arithmetic.

#include "kernels/base/error.hpp"
#include "kernels/families/subspaces/subspaces.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/fq_nmod.h>
#include <flint/fq_nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

namespace rankwise::detail::subspaces {
namespace {

n_factor_t prime_factors(Symbol q) {
  n_factor_t factors;
  n_factor_init(&factors);
  n_factor(&factors, q, 1);
  return factors;
}

// An element's digits in base p are its coefficients, modulo the Conway polynomial.
class FieldMatrix {
 public:
  FieldMatrix(Space space, ObjectView matrix) : space_(space) {
    const n_factor_t factors = prime_factors(space.q);
    prime_ = factors.p[0];
    auto prime = static_cast<fmpz>(prime_);
    if (factors.exp[0] == 1) {
      fq_nmod_ctx_init(field_, &prime, 1, "x");
    } else if (_fq_nmod_ctx_init_conway(field_, &prime, factors.exp[0], "x") == 0) {
      refuse("FLINT has no Conway polynomial for GF({}); give the reduced echelon form", space.q);
    }
    fq_nmod_mat_init(matrix_, space.k, space.n, field_);
    for (std::int64_t i = 0; i < space.entries(); ++i) {
      slong power = 0;
      for (mp_limb_t digits = matrix[i]; digits > 0; digits /= prime_) {
        nmod_poly_set_coeff_ui(entry(i), power++, digits % prime_);
      }
    }
  }
  FieldMatrix(const FieldMatrix&) = delete;
  FieldMatrix& operator=(const FieldMatrix&) = delete;
  ~FieldMatrix() {
    fq_nmod_mat_clear(matrix_, field_);
    fq_nmod_ctx_clear(field_);
  }

  // Returns the dimension of the rows' span.
  std::int64_t reduce() {
#if __FLINT_RELEASE >= 30100
    return fq_nmod_mat_rref(matrix_, matrix_, field_);
#else
    return fq_nmod_mat_rref(matrix_, field_);
#endif
  }

  Symbol number(std::int64_t index) {
    mp_limb_t digits = 0;
    for (slong power = nmod_poly_degree(entry(index)); power >= 0; --power) {
      digits = digits * prime_ + nmod_poly_get_coeff_ui(entry(index), power);
    }
    return static_cast<Symbol>(digits);
  }

 private:
  fq_nmod_struct* entry(std::int64_t index) {
    return fq_nmod_mat_entry(matrix_, index / space_.n, index % space_.n);
  }

  Space space_;
  mp_limb_t prime_;
  fq_nmod_ctx_t field_;
  fq_nmod_mat_t matrix_;
};

}  // namespace

void require_field(Symbol q) {
  if (const n_factor_t factors = prime_factors(q); factors.num > 1) {
    refuse("no field has {} elements: Q must be a power of one prime, but {} and {} both divide it",
           q, factors.p[0], factors.p[1]);
  }
}

Objection echelon_objection(Space space, ObjectView matrix) {
  Symbol previous = -1;
  for (Symbol row = 0; row < space.k; ++row) {
    const Symbol pivot = space.pivot(matrix, row);
    if (pivot == space.n) return fmt::format("row {} is zero", row + 1);
    if (pivot <= std::exchange(previous, pivot)) {
      return fmt::format("row {} must start to the right of row {}", row + 1, row);
    }
    if (matrix[space.at(row, pivot)] != 1) return fmt::format("row {} must start with 1", row + 1);
    for (Symbol above = 0; above < row; ++above) {
      if (matrix[space.at(above, pivot)] != 0) {
        return fmt::format("row {} must have 0 above the leading 1 of row {}", above + 1, row + 1);
      }
    }
  }
  return std::nullopt;
}

void reduce_basis(Space space, Object& matrix) {
  if (!echelon_objection(space, matrix)) return;
  FieldMatrix over_field(space, matrix);
  if (const std::int64_t dimension = over_field.reduce(); dimension < space.k) {
    refuse("its rows are dependent: they span dimension {}, not {}", dimension, space.k);
  }
  for (std::int64_t i = 0; i < space.entries(); ++i) matrix[i] = over_field.number(i);
}

}  // namespace rankwise::detail::subspaces
