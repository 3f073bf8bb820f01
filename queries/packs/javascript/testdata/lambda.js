exports.handler = async (event, context) => {
  eval(context.functionName);
  eval(JSON.parse(event.body).code); // want code-injection
};
