apply Averaging.to_finite; first <%finite%>.
