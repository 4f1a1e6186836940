/** Each has a notebook in public/examples, beside the pictures that `npm run thumbnails` takes of it. */
export const examples = [
  { name: 'penguin-tree', title: 'Which penguin is this?', about: 'Grow a decision tree, split by split.' },
  {
    name: 'wine-clusters',
    title: 'Can chemistry tell wines apart?',
    about: 'Watch k-means find three cultivars.',
  },
  { name: 'mnist-map', title: 'What do 10,000 digits look like?', about: 'Unfold a t-SNE map of MNIST.' },
  {
    name: 'spiral-network',
    title: 'Can a network untangle spirals?',
    about: 'Add and remove neurons, and see what each learns.',
  },
  {
    name: 'review-sentiment',
    title: 'Did they like it?',
    about: 'Type a review, and see which words count.',
  },
  { name: 'digit-network', title: 'Can a network read?', about: 'Train one on handwriting, and test it.' },
]
