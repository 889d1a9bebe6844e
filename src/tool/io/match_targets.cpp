#include "match_targets.hpp"

#include "number.hpp"
#include "strings.hpp"
#include "totals.hpp"
#include "vocabulary.hpp"

#include <set>
#include <unordered_map>

namespace cbalance::io {
namespace {

using List = std::vector<ListedTarget>;
using Names = std::vector<std::string>;

// One spelling for a number: pandas may write 7 as 7.0, and R heads a column with X7.
std::string plain_number(const std::string &label) {
    const auto number = parse_integer(std::string_view(label).substr(label.starts_with('X')));
    return number ? std::to_string(*number) : label;
}

Names plain_numbers(Names labels) {
    std::ranges::transform(labels, labels.begin(), plain_number);
    return labels;
}

bool same_set(const Names &a, const Names &b) {
    using Set = std::multiset<std::string_view>;
    return Set(a.begin(), a.end()) == Set(b.begin(), b.end());
}

Names counting_from(std::size_t first, std::size_t count) {
    Names numbers;
    for (std::size_t k = 0; k < count; ++k)
        numbers.push_back(std::to_string(first + k));
    return numbers;
}

bool sums_the_rest(const List &listed, std::size_t place) {
    std::vector<double> rest;
    for (std::size_t k = 0; k < listed.size(); ++k)
        if (k != place)
            rest.push_back(listed[k].value);
    return adds_up(rest, listed[place].value);
}

void leave_out(const ListedTarget &target, const char *why, Reading &reading) {
    reading.left_out.push_back(
        (target.label.empty() ? format_real(target.value) : quote(target.label)) + ", " + why);
}

// Lines beyond the size of the axis: those at the matrix's own totals, or called totals.
void remove_known_totals(List &listed, bool labelled, const Axis &axis, Reading &reading) {
    const AxisHints &hints = axis.hints;
    const std::set<std::string_view> own(axis.labels.begin(), axis.labels.end());
    const bool by_place = (!labelled || axis.labels.empty()) &&
                          listed.size() == axis.size + hints.total_places.size();
    List kept;
    for (std::size_t k = 0; k < listed.size(); ++k) {
        const std::string &label = listed[k].label;
        const bool named = mentions_total(label) || std::ranges::count(hints.total_labels, label);
        if ((labelled && named && !own.contains(label)) ||
            (by_place && !labelled && std::ranges::binary_search(hints.total_places, k) &&
             (hints.total_places.size() > 1 || sums_the_rest(listed, k))))
            leave_out(listed[k], "a total", reading);
        else
            kept.push_back(listed[k]);
    }
    listed = std::move(kept);
}

// One line too many, which is known by its sum alone.
void remove_unnamed_total(List &listed, const Axis &axis, Reading &reading) {
    const auto largest = std::ranges::max_element(listed, {}, &ListedTarget::value);
    for (const auto target : {listed.end() - 1, listed.begin(), largest}) {
        if (std::ranges::count(axis.labels, target->label) > 0 ||
            !sums_the_rest(listed, static_cast<std::size_t>(target - listed.begin())))
            continue;
        leave_out(*target, "the sum of the other targets", reading);
        reading.warnings.push_back("there is a target too many, and " + format_real(target->value) +
                                   " is the sum of the others, so it was left out");
        listed.erase(target);
        return;
    }
}

std::vector<double> by_label(const List &listed, Names labels, Names own, const Axis &axis) {
    if (!same_set(labels, own)) {
        labels = plain_numbers(std::move(labels));
        own = plain_numbers(std::move(own));
    }
    std::unordered_map<std::string_view, std::size_t> place_of;
    for (std::size_t k = 0; k < axis.size; ++k)
        if (!place_of.emplace(own[k], k).second)
            refuse("two " + std::string(axis.noun) + "s have the label " + quote(own[k]) +
                   ", so the targets must come in the matrix's order");
    std::vector<double> values(axis.size);
    std::vector<bool> taken(axis.size);
    for (std::size_t k = 0; k < axis.size; ++k) {
        const auto found = place_of.find(labels[k]);
        if (found == place_of.end())
            refuse(listed[k].line,
                   "no " + std::string(axis.noun) + " has the label " + quote(listed[k].label));
        if (taken[found->second])
            refuse(listed[k].line, quote(listed[k].label) + " has a target already");
        taken[found->second] = true;
        values[found->second] = listed[k].value;
    }
    return values;
}

// Line numbers in order, of which the axis has none among its labels, say no more than position.
bool are_line_numbers(const Names &labels, const Axis &axis) {
    const std::set<std::string> own = [&] {
        const Names plain = plain_numbers(axis.labels);
        return std::set(plain.begin(), plain.end());
    }();
    return (labels == counting_from(0, axis.size) || labels == counting_from(1, axis.size)) &&
           std::ranges::none_of(labels, [&](const auto &label) { return own.contains(label); });
}

// Numbers out of order show that the list was sorted or shuffled, and not where each belongs.
void refuse_shuffled_numbers(const List &listed, const Axis &axis) {
    const auto number = [](const ListedTarget &target) { return parse_integer(target.label); };
    if (!std::ranges::all_of(listed, [&](const auto &one) { return number(one).has_value(); }))
        return;
    if (const auto stray = std::ranges::is_sorted_until(listed, {}, number); stray != listed.end())
        refuse(stray->line, "the label " + quote(stray->label) + " is out of order, and the " +
                                axis.noun + "s have no labels to match; label the matrix (see " +
                                "--labels), or number the targets from 0 or 1, or remove their " +
                                "labels and list them in the matrix's order");
}

void match_labelled(const List &listed, const Axis &axis, Targets &targets) {
    Names labels;
    for (const ListedTarget &target : listed)
        labels.push_back(target.label);
    const std::string noun = axis.noun;
    const auto match = [&](const Names &own, const std::string &how) {
        if (own != labels)
            targets.values = by_label(listed, labels, own, axis);
        targets.reading.notes.push_back("matched " + how);
    };
    if (!axis.labels.empty() && !are_line_numbers(labels, axis))
        return match(axis.labels, "by label");
    if (axis.labels.empty()) {
        if (same_set(labels, axis.hints.likely_labels)) {
            targets.labels = axis.hints.likely_labels;
            return match(targets.labels,
                         "by label, with the " + noun + "s taken to be " + span_of(targets.labels));
        }
        for (const std::size_t base : {1U, 0U})
            if (const Names indices = counting_from(base, axis.size);
                same_set(plain_numbers(labels), indices))
                return match(indices, "by index, counted from " + std::to_string(base));
        refuse_shuffled_numbers(listed, axis);
        targets.labels = labels;
    }
    targets.reading.notes.emplace_back("matched by position");
    targets.reading.warnings.push_back(
        "the " + noun + "s do not have the targets' labels (" + span_of(labels) +
        "), so the two were matched by position; " + "give both the same labels to confirm");
}

} // namespace

void require_count(std::size_t count, const Axis &axis) {
    if (count != axis.size)
        refuse("the number of targets is " + std::to_string(count) + ", but the number of " +
               axis.noun + "s is " + std::to_string(axis.size) +
               (count == axis.size + 1
                    ? "; if the first line is a header, put a word there, and if a line is a "
                      "total, it is not the sum of the others"
                    : ""));
}

Targets match_targets(List listed, bool labelled, const Axis &axis, Reading reading) {
    if (listed.size() > axis.size)
        remove_known_totals(listed, labelled, axis, reading);
    if (listed.size() == axis.size + 1 && axis.size > 1)
        remove_unnamed_total(listed, axis, reading);
    require_count(listed.size(), axis);
    Targets targets{{}, axis.labels, std::move(reading)};
    for (const ListedTarget &target : listed)
        targets.values.push_back(target.value);
    if (labelled && axis.size > 0) {
        match_labelled(listed, axis, targets);
        return targets;
    }
    targets.reading.notes.emplace_back("matched by position");
    if (axis.hints.from_keys && !axis.labels.empty() && !parse_integer(axis.labels.front()))
        targets.reading.warnings.push_back(
            "the targets have no labels, and were matched by position to the " +
            std::string(axis.noun) + "s of a long table (" + span_of(axis.labels) +
            "); label them to confirm");
    return targets;
}

} // namespace cbalance::io
