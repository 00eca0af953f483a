export default { notRun: { 'npm run bench': 'It takes minutes, and needs the machine to itself.' } };
