// The pictures of a first screen or a tree widget, which so need not download the list of all the others.
export const firstPictures = {
  tree: async () => (await import('./tree.ts')).treePicture,
  network: async () => (await import('./network/picture.ts')).networkPicture,
}
