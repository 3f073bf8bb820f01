${param.title}
${param.hint} <%-- want xss --%>
${q} <%-- want xss --%>
