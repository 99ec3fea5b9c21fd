#pragma once

// What expressions make of a family's maps: the statistics and arrays of an object's image.
// The family must outlive all of them.

#include <string_view>

#include "kernels/model/family.hpp"

namespace rankwise::detail::expression {

// Its name is as an expression writes it: `x`, or `reverse(inverse(x))`.
using Image = Map;

// It fails for an image outside the family. Refuses an unknown name.
Map checked_map(const Family& family, std::string_view name);

Image the_object();
Image image_under(const Map& map, const Image& of);

Statistic statistic_of_image(const Family& family, const Statistic& statistic, const Image& image);
ArrayStatistic array_of_image(const ArrayStatistic& array, const Image& image);
ArrayStatistic numbers_of_image(const Family& family, const Image& image);
Statistic rank_statistic(const Order& order);

}  // namespace rankwise::detail::expression
