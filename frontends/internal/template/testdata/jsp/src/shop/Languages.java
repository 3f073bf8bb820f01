package shop;

import jakarta.servlet.*;

public class Languages implements Filter {
  public void doFilter(ServletRequest in, ServletResponse out, FilterChain next) throws Exception {
    in.setAttribute("language", in.getParameter("language"));
    next.doFilter(in, out);
  }
}
