export default { subscriptions: true };
