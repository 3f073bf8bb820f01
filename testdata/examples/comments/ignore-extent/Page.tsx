export const Page = () => (
  <main>
    {/* spoor:ignore xss a comment does not reach the children */}
    <div>
      <p dangerouslySetInnerHTML={{ __html: location.hash }} /> {/* want xss */}
    </div>
    {/*
      spoor:ignore xss of several lines
    */}
    {/* eslint-disable-next-line react/no-danger */}
    <p
      id="a"
      dangerouslySetInnerHTML={{ __html: location.hash }}
    ></p>
    <p
      // spoor:ignore xss among the attributes
      dangerouslySetInnerHTML={{ __html: location.hash }}
    />
  </main>
);
