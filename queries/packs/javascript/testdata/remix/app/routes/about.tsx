export const loader = () => ({ title: 'About' });

export default ({ loaderData }) => <p dangerouslySetInnerHTML={{ __html: loaderData.title }} />;
