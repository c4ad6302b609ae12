export default (output) => {
  const events = {};
  return (event) => {
    (events[event.type] ??= []).push(event);
    if (event.type === "end") output.write(JSON.stringify(events));
  };
};
