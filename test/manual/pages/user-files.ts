export default {
  files: { 'prices.csv': 'CODE,PRICE\nA1,99.50\nB2,120.00\n', 'march-prices.csv': 'CODE,PRICE\nC3,15.00\nD4,7.25\n' },
  before: `
    fanfold files create NOTES --field TEXT=A
    fanfold admin groups add sales
    fanfold admin users add clerk
    fanfold admin users add owner
    fanfold files create PRICES --from prices.csv --user owner`,
};
