#include "vocabulary.hpp"

#include "strings.hpp"

namespace cbalance::io {
namespace {

// Each list starts and ends with a space.
constexpr std::string_view total_words =
    " total totals subtotal subtotals sum totaal totale totali totalt totaux totales summe gesamt "
    "insgesamt zusammen gesamtergebnis gesamtsumme zwischensumme somme suma soma somma summa razem "
    "ogółem celkem spolu ukupno összesen yhteensä toplam jumlah итого Итого всего Всего 合計 合计 "
    "总计 総計 總計 小計 小计 합계 ";
constexpr std::string_view total_phrases = "|all|(all)|grand total|ensemble|i alt|margin|";
constexpr std::string_view key_words =
    " id ids key code zone zones taz zip zipcode postcode fips tract region district county state "
    "country sector industry year month quarter age row col column origin orig destination dest "
    "from to source src dst bin node var ";
constexpr std::string_view value_words = " value values val count counts freq frequency n trips "
                                         "weight flow flows amount volume target targets ";

bool is_listed(std::string_view list, std::string_view word) {
    const std::string entry = list.front() + std::string(word) + list.front();
    return !word.empty() && list.find(entry) != list.npos;
}

// Words are runs of letters; every character beyond ASCII counts as one.
bool has_word_of(std::string_view list, std::string_view label) {
    std::string lower = lowercase(label);
    std::ranges::replace_if(
        lower, [](char c) { return (c < 'a' || c > 'z') && (c & 0x80) == 0; }, ' ');
    for (std::string_view rest = lower; !rest.empty();)
        if (is_listed(list, take_word(rest)))
            return true;
    return false;
}

} // namespace

bool is_total(std::string_view label) {
    const std::string lower = lowercase(label);
    // In capitals, ALL is more often a code: a currency, a disease.
    return label != "ALL" && (is_listed(total_phrases, lower) ||
                              (lower.find(' ') == lower.npos && is_listed(total_words, lower)));
}

bool mentions_total(std::string_view label) {
    return is_total(label) || has_word_of(total_words, label);
}

bool names_key(std::string_view heading) {
    return heading == "i" || heading == "j" || lowercase(heading) == "index" ||
           (has_word_of(key_words, heading) && !names_value(heading));
}

bool names_second_key(std::string_view heading) {
    return heading == "j" || heading == "bin2_id" || heading == "Var2" ||
           has_word_of(" to destination dest dst col column ", heading);
}

bool names_value(std::string_view heading) {
    return has_word_of(value_words, heading);
}

bool names_index(std::string_view heading) {
    return heading.empty() || heading == "X" || heading == "index" || heading == "...1" ||
           heading.starts_with("Unnamed: ");
}

} // namespace cbalance::io
