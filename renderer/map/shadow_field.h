#pragma once

#include "renderer/acoustics/shadows.h"
#include "renderer/map/cell_block.h"

namespace scenesound::core {

/// The shadows that one source casts on a block of cells, at 500 Hz and 1 kHz.
///
/// It traces as fine a lattice as its rays allow, and then halves the spacing again and again. A
/// new cell whose neighbours agree takes their mean. Any other is traced too while rays are left,
/// and after that takes the mean of those that it can see; so no sound leaks through a wall.
class ShadowField {
public:
    /// It casts about so many rays. The obstacles must outlive it.
    ShadowField(const Obstacles& obstacles, const Vector3& source, const Propagation& propagation,
                CellBlock block, double rays);

    /// Of the intensity that there would be in the open.
    [[nodiscard]] double shareAt(const Cell& cell) const;

private:
    /// The corners of the coarser lattice's square. On one of its sides, each end is there twice.
    using Neighbours = std::array<Cell, 4>;

    /// Of a lattice, along one axis. The block's last row or column is always among them.
    [[nodiscard]] std::vector<int> linesOf(int axis, int spacing) const;

    /// Gives the visitor each cell of a lattice, to and fro, so that each is next to the last.
    template <typename Visitor>
    void weave(int spacing, Visitor visit) const;

    void traceLattice(int spacing);

    /// Fills in a lattice from the one of twice its spacing.
    void refine(int spacing);

    [[nodiscard]] Neighbours neighboursOf(const Cell& cell, int spacing) const;
    [[nodiscard]] Eigen::Array4f levelsOf(const Neighbours& neighbours) const;

    /// For a cell whose neighbours disagree.
    float settle(const Cell& cell, const Neighbours& neighbours, bool mayTrace);

    float trace(const Cell& cell);
    [[nodiscard]] bool canSee(const Cell& from, const Cell& to) const;
    [[nodiscard]] double raysLeft() const;

    /// Judged by the traces so far.
    [[nodiscard]] bool canAfford(std::size_t traces) const;

    const Obstacles& obstacles_;
    Vector3 source_;
    Shadows shadows_;
    CellBlock block_;
    double lastRay_; ///< The obstacles' count of rays at which all are spent.
    std::vector<float> decibels_;
    bool hasTransmission_;

    // Of those cells that were in a shadow.
    double shadedTraces_ = 0;
    double shadedRays_ = 0;
};

} // namespace scenesound::core
