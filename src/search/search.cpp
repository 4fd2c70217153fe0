#include "search/search.hpp"

#include "search/baselines.hpp"

namespace atest {

void search(Campaign& campaign, const SearchOptions& options) {
    if (options.strategy == Strategy::pso) {
        search_by_robustness(campaign, options);
    } else {
        search_at_random(campaign, options);
    }
}

}  // namespace atest
