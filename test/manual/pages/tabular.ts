export default { within: '{ fanfold: 1, files: { YACHTS: datasets/demo/data/yachts.csv }, transactions: [] }' };
