package shop;

public class Upper extends jakarta.servlet.jsp.tagext.BodyTagSupport {
  public int doAfterBody() throws Exception {
    getPreviousOut().print(getBodyContent().getString().toUpperCase()); // want xss
    return SKIP_BODY;
  }
}
