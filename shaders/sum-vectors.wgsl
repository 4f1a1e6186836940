// One level of a sum in a fixed order: of `sumCount` sums, the ith takes items i, i + `sumCount`, i + 2 `sumCount`…

struct Sizes {
  first: u32,
  end: u32,
  sumCount: u32,
  itemCount: u32,
}

@group(0) @binding(0) var<uniform> sizes: Sizes;
@group(0) @binding(1) var<storage, read> items: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> sums: array<vec4f>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = sizes.first + id.x;
  if (index >= sizes.end) {
    return;
  }
  var sum = vec4f();
  for (var item = index; item < sizes.itemCount; item += sizes.sumCount) {
    sum += items[item];
  }
  sums[index] = sum;
}
