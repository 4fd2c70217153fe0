#include "spec/overrides.hpp"

#include <unistd.h>

#include <fstream>

#include "spec/queries.hpp"
#include "support/error.hpp"
#include "testing/catch.hpp"

using namespace atest;

namespace {

class SpecFile {
public:
    SpecFile() {
        std::ofstream(path)
            << "period 0.5\nconst float T = 1\ninput int gear\nparameter float mass in [1, 9]\n"
               "low = gear < mass\nfirst = always[0,T] low\nsecond = eventually[0,9] low\n";
    }
    ~SpecFile() { unlink(path.c_str()); }

    const std::filesystem::path path =
        std::filesystem::temp_directory_path() / std::to_string(getpid()).append("-overrides.stl");
};

}  // namespace

TEST_CASE_METHOD(SpecFile, "options change the specification, and what it lacks is left for the model") {
    const LoadedSpecification loaded = load_specification(path, {.period = "250ms",
                                                                 .ranges = {"gear=-1.5:4", "wind=0:1"},
                                                                 .requirements = {"first"},
                                                                 .settings = {"T=2", "mass=12", "mode=eco"}});
    CHECK(test_length(loaded.spec) == 9);
    CHECK(loaded.spec.signals[0].range->low == -1);
    CHECK((loaded.spec.signals[1].range->low == 12 && loaded.spec.signals[1].range->high == 12));
    CHECK(loaded.model_ranges.at("wind").high == 1);
    CHECK(loaded.model_settings == decltype(loaded.model_settings){{"mode", "eco"}});
    CHECK(load_without_model(path, {.horizon = "1.5 s"}).horizon == 3);
    CHECK(load_without_model(path, {.requirements = {"low", "low"}}).requirements.size() == 1);
}

TEST_CASE_METHOD(SpecFile, "a bad option is refused") {
    for (const SpecOverrides& overrides : std::vector<SpecOverrides>{{.period = "-1"},
                                                                     {.period = "0.3"},
                                                                     {.horizon = "0.7"},
                                                                     {.horizon = "1e30"},
                                                                     {.horizon = "soon"},
                                                                     {.ranges = {"gear=1"}},
                                                                     {.ranges = {"gear=2:1"}},
                                                                     {.ranges = {"gear=0:inf"}},
                                                                     {.ranges = {"wind=0:1"}},
                                                                     {.requirements = {"third"}},
                                                                     {.settings = {"T"}},
                                                                     {.settings = {"T=nan"}},
                                                                     {.settings = {"gear=1"}}}) {
        CHECK_THROWS_AS(load_without_model(path, overrides), InputError);
    }
}
