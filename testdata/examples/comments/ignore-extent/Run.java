class Run {
  void f(javax.servlet.http.HttpServletRequest request) throws Exception {
    // spoor:ignore command-injection only operators reach this
    // NOSONAR
    Process p =
        Runtime.getRuntime()
            .exec(request.getParameter("a"));
    // spoor:ignore command-injection the condition alone
    if (p.isAlive()) {
      Runtime.getRuntime().exec(request.getParameter("b")); // want command-injection
    }
  }
}
