export const getServerSideProps = async ({ query }) => ({ props: { words: query.q, heading: 'Found' } });

export default function Found({ words, heading }) {
  return [
    <p dangerouslySetInnerHTML={{ __html: words }} />, // want xss
    <p dangerouslySetInnerHTML={{ __html: heading }} />,
  ];
}
