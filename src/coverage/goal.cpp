#include "coverage/goal.hpp"

namespace atest {

std::string_view name_of(Criterion criterion) {
    constexpr std::array<std::string_view, all_criteria.size()> names{"location", "transition", "case",
                                                                      "obligation"};
    return names.at(index_of(criterion));
}

}  // namespace atest
