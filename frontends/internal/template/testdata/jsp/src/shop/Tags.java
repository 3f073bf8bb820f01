package shop;

import jakarta.servlet.jsp.tagext.TagSupport;

public class Tags extends TagSupport {
  private String text;

  public void setText(String text) { this.text = text; }

  public int doStartTag() {
    try {
      pageContext.getOut().print(text); // want xss
    } catch (java.io.IOException e) {
      return SKIP_BODY;
    }
    return SKIP_BODY;
  }

  public static String slug(String text) { return text.replaceAll("\\W", "-"); }

  public static String shout(String text) { return text + "!"; }
}
