// Preloaded into a role, so that a test can move the clock that it measures waits by: each SIGUSR2 adds CLOCK_STEP_MS.
const now = performance.now.bind(performance);
let ahead = 0;
performance.now = () => now() + ahead;
process.on('SIGUSR2', () => {
  ahead += Number(process.env.CLOCK_STEP_MS);
});
