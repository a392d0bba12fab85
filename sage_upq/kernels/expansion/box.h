// A power series that fills much of the box below its ceiling, as a plain array with counts of one limb.
#pragma once
#include "store.h"

class Box {
public:
    // Return the number of points below a ceiling, or more than `most` if it is that.
    static size_t volume(const Vector &ceiling, size_t most) {
        size_t points = 1;
        for (int64_t top : ceiling)
            if ((points *= top + 1) > most) break;
        return points;
    }

    Box(const Vector &ceiling, Meter &meter) : ceiling(ceiling), strides(ceiling.size()), meter(meter) {
        size_t points = 1;
        for (size_t j = ceiling.size(); j--; points *= ceiling[j] + 1) strides[j] = points;
        meter.flush(points * sizeof(Limb));
        values.resize(points);
    }

    void set(const Vector &x, Limb value) { values[index_of(x)] = value; }

    // Divide by 1 - e^vector: from the lowest point up, add to each the point that is `vector` below it.
    void divide(const Vector &vector) {
        const size_t shift = index_of(vector), length = ceiling.back() - vector.back() + 1;
        Vector x = vector;
        do {
            Limb *row = &values[index_of(x)], too_large = 0;
            const Limb *below = row - shift;
            for (size_t k = 0; k < length; k++) too_large |= is_too_large(row[k] += below[k]);
            if (too_large) throw std::overflow_error(TOO_FEW_LIMBS);
            meter.count(length / 4 + x.size());
        } while (to_next_row(x, vector));
    }

    // Fold the series into a chamber, up to a height. One reflection takes a point to a later one, which passes it on.
    void fold(const Chamber &chamber, int64_t height, Store &result) {
        const Vector corner(ceiling.size());
        Vector x = corner, labels, slopes, shifts;
        for (const Vector &coroot : chamber.coroots) slopes.push_back(coroot.back());
        for (const Vector &root : chamber.roots) shifts.push_back(index_of(root));
        do {
            chamber.label(x, labels);
            const int64_t last = std::min(ceiling.back(), height - height_of(x));
            for (Limb *here = &values[index_of(x)]; x.back() <= last; x.back()++, here++) {
                const size_t i = std::find_if(labels.begin(), labels.end(), [](int64_t label) { return label <= 0; }) - labels.begin();
                if (*here && i == labels.size()) *result.value(result.append(x)) = *here;
                else if (*here && labels[i] && has_room(x, chamber.roots[i], -labels[i]) && is_too_large(here[-labels[i] * shifts[i]] -= *here))
                    throw std::overflow_error(TOO_FEW_LIMBS);
                for (size_t k = 0; k < labels.size(); k++) labels[k] += slopes[k];
            }
            meter.count(2 * x.back() + x.size());
            x.back() = 0;
        } while (to_next_row(x, corner));
    }

private:
    const Vector ceiling;
    Vector strides;
    Meter &meter;
    std::vector<Limb> values;

    // Nonzero unless a count is below 2^61 in absolute value, so that two of them can still be added.
    static Limb is_too_large(Limb value) { return (value + (Limb(1) << 61)) >> 62; }

    size_t index_of(const Vector &x) const {
        size_t index = 0;
        for (size_t j = 0; j < x.size(); j++) index += x[j] * strides[j];
        return index;
    }

    bool has_room(const Vector &x, const Vector &root, int64_t times) const {
        for (size_t j = 0; j < x.size(); j++)
            if (x[j] + times * root[j] > ceiling[j]) return false;
        return true;
    }

    // Go to the start of the next row above a corner, if there is one. A row runs along the last coordinate.
    bool to_next_row(Vector &x, const Vector &corner) const {
        for (size_t j = x.size() - 1; j--; x[j] = corner[j])
            if (++x[j] <= ceiling[j]) return true;
        return false;
    }
};
