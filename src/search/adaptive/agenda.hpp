#pragma once

#include <memory>

#include "campaign/campaign.hpp"
#include "search/adaptive/ablation.hpp"
#include "search/adaptive/bandit.hpp"
#include "search/adaptive/frontier.hpp"
#include "search/adaptive/pursuit.hpp"
#include "search/adaptive/scales.hpp"
#include "search/adaptive/task_kind.hpp"

namespace atest {

/// Decides what to aim at next, by what each kind of task and each task has yielded lately.
class Agenda {
public:
    struct Choice {
        TaskKind kind = TaskKind::violation;
        std::size_t task = 0;
        std::shared_ptr<Pursuit> pursuit;  ///< null for packing
    };

    Agenda(Campaign& campaign, const Ablation& ablation, const Archive& archive, Scales& scales,
           Random& random);

    void note(const std::shared_ptr<Record>& record, const Observation& observation);

    /// Empty if nothing is left to aim at. The archive must hold a record.
    std::optional<Choice> choose();
    /// `progress` is towards the pursuit's own objective, `yield` in new goals; both are from 0 to 1. `worth`
    /// is what the shortlist gained.
    void reward(const Choice& choice, double progress, double yield, double worth);

    /// One of the simulations nearest to a violation still sought, up to the sample that matters. It has no
    /// record if there is none.
    Prefix draw_near_miss();

private:
    struct Task {
        TaskKind kind = TaskKind::violation;
        RequirementId requirement{};
        GoalId goal{};
        std::size_t regression_goal = 0;
        bool telling = false;
        FormulaId aim{};  ///< of the pursuits of a regression goal
        std::unique_ptr<Frontier> frontier;
        std::optional<TransitionTarget> target;
        std::vector<std::shared_ptr<Pursuit>> pursuits;
        std::vector<std::weak_ptr<Record>> best_known;  ///< left by earlier pursuits
        std::size_t pursuits_begun = 0;
        std::size_t trials = 0;
        double staleness = 0;
        std::size_t last_chosen = 0;
        bool dormant = false;  ///< it has nothing to pursue; a frontier wakes when a location is reached
    };

    void list_regression_tasks();
    bool is_open(const Task& task) const;
    bool is_open_regression(const Task& task) const;
    double importance_of(const Task& task) const;
    std::optional<std::size_t> choose_task();
    std::shared_ptr<Pursuit> pursue_formula(Task& task);
    std::shared_ptr<Pursuit> begin_formula_pursuit(Task& task);
    std::shared_ptr<Pursuit> pursue_regression(Task& task);
    std::vector<std::weak_ptr<Record>> shortlisted_records(const Task& task);
    std::shared_ptr<Pursuit> pursue_frontier(Task& task);
    void retire(Task& task, bool all);
    void limit_memory();

    Campaign& campaign_;
    const Ablation& ablation_;
    const Archive& archive_;
    Scales& scales_;
    Random& random_;
    std::vector<Task> tasks_;
    Bandit kinds_;
    std::size_t choices_ = 0;
    double discovery_rate_;  ///< the share of recent simulations that found something
};

}  // namespace atest
