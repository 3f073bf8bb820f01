import { useParams } from 'react-router-dom';

export function Page() {
  const { text } = useParams();
  const safe = <p title={text}>{text}</p>;
  return <div dangerouslySetInnerHTML={{ __html: text }} />; // want xss
}
