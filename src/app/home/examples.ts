/** Each example has a notebook in public/examples, beside the pictures that `npm run thumbnails` takes of it. */
export const shelves = [
  {
    heading: 'How models learn',
    examples: [
      {
        name: 'penguin-tree',
        title: 'Which penguin is this?',
        about: 'Grow a decision tree, split by split.',
      },
      {
        name: 'overfitting',
        title: 'Can a model learn too much?',
        about: 'Overfit a tree, then cut it back.',
      },
      {
        name: 'spiral-network',
        title: 'Can a network untangle spirals?',
        about: 'Add and remove neurons, and see what each learns.',
      },
      {
        name: 'digit-network',
        title: 'Can a network read?',
        about: 'Train one on handwriting, and test it.',
      },
    ],
  },
  {
    heading: 'Predictions from real data',
    examples: [
      { name: 'titanic', title: 'Who survived the Titanic?', about: 'Go from a raw file to an explanation.' },
      {
        name: 'house-prices',
        title: 'What is a house worth?',
        about: 'Beat a line with boosted trees.',
      },
      {
        name: 'review-sentiment',
        title: 'Did they like it?',
        about: 'Type a review, and see which words count.',
      },
      {
        name: 'co2-forecast',
        title: 'Where is carbon dioxide heading?',
        about: 'Forecast a trend and its seasons.',
      },
    ],
  },
  {
    heading: 'Clusters and maps',
    examples: [
      {
        name: 'wine-clusters',
        title: 'Can chemistry tell wines apart?',
        about: 'Watch k-means find three cultivars.',
      },
      {
        name: 'kmeans-fails',
        title: 'When does k-means fail?',
        about: 'Give it two moons, then try DBSCAN.',
      },
      { name: 'mnist-map', title: 'What do 10,000 digits look like?', about: 'Unfold a t-SNE map of MNIST.' },
      {
        name: 'perplexity',
        title: 'Are those clusters real?',
        about: 'See how perplexity misleads.',
      },
    ],
  },
  {
    heading: 'Searches and graphs',
    examples: [
      { name: 'tuning', title: 'Which settings are best?', about: 'Tune a support vector machine.' },
      {
        name: 'optimiser-race',
        title: 'Which optimiser gets down first?',
        about: 'Race six along a curved valley.',
      },
      { name: 'round-trip', title: 'How short can a round trip be?', about: 'Send ants round ninety stops.' },
      {
        name: 'social-network',
        title: 'Who holds Les Misérables together?',
        about: 'Find the hubs of a social network.',
      },
    ],
  },
]
