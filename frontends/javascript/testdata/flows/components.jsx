const Raw = ({ html }) => <div dangerouslySetInnerHTML={{ __html: html }} />; // want flow
const Titled = ({ title, html }) => <p title={title} dangerouslySetInnerHTML={{ __html: html }} />;
const Child = (props) => <b dangerouslySetInnerHTML={{ __html: props.children }} />; // want flow

class Legacy extends React.Component {
  render() {
    return <i dangerouslySetInnerHTML={{ __html: this.props.html }} />; // want flow
  }
}

export const page = (
  <>
    <Raw {...{ html: source() }} />
    <Titled title={source()} html="safe" />
    <Child>{source()}</Child>
    <Legacy html={source()} />
    <span onClick={() => sink(source())}>a & b</span> {/* want flow */}
  </>
);
