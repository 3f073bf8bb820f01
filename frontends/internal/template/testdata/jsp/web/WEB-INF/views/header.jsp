${param.title}
${param.hint} <%-- want xss --%>
${q} <%-- want xss --%>
<%= pageContext.findAttribute("q") %> <%-- want xss --%>
