// What t-SNE's shaders share. Points have three coordinates, with z at zero throughout on a flat map.
// With u = 1 / (1 + d² / ν), the kernel k is u on a flat map, where ν is 1, and u^1.5 on a deep one, where ν is 2.

// A point's part in the sums over the whole map, or those sums.
struct Tally {
  // Σ k over the other points.
  kernelSum: f32,
  // −Σ p log k over its links.
  cost: f32,
  squaredGradient: f32,
  unused: f32,
}
